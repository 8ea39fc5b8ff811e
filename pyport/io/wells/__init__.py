"""Well logs and checkshot surveys."""
