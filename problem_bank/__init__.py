"""Correlations, fluid properties, templates and the dealing of variants."""
