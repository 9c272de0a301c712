"""Porosity between wells: grids, variograms, kriging, simulation and geobodies."""
