"""The one reader of text tables, and what is read with it."""
