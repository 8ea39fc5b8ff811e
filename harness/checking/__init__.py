"""Pairs, their verdicts and the reports."""
