"""The report on the published claims."""
