"""Scenarios and their formats: files, links, and people's files in general."""
