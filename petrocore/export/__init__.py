"""Results as files for other programs: LAS, CSV and Excel."""
