"""Antonelli and Ferraris (2011): innovation as a property of the system that firms sit in.

Firms on regional grids sell in one market. Those whose profit is far from their neighbours' react:
they use what they have learnt, copy a neighbour, or move. Patents and the placing of knowledge
producers decide how fast good technology spreads. Equation and paragraph numbers are the paper's.
"""
