"""Timing of the same work done two ways."""
