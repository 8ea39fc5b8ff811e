"""Pictures, drawn on Matplotlib figures without a screen."""
