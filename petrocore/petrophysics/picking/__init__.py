"""Each parameter of an evaluation: set, else picked from the well, else borrowed from the field, else assumed."""
