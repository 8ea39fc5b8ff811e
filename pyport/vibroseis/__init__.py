"""Records from vibrator sweeps: by correlation, and by the Vibrolokator (Handley 1978)."""
