"""The tables and checks of formation evaluation, and of net and pay."""
