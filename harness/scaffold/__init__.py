"""What ``seisport init`` writes."""
