"""Where inputs come from: fixed, generated or recorded."""
