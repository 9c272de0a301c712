"""Net and pay by depth, by zone and by bed, with their uncertainty."""
