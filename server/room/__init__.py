"""Classroom rooms: a teacher steers, and students predict, follow, pool their runs and enter a challenge.

A room lives in memory and is touched only by the server's event loop, so it needs no locks.
"""
