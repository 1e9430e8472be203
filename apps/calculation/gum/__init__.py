"""Uncertainty after JCGM 100 and JCGM 101. Nothing here knows of emissions."""
