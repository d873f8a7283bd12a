"""Los (2000): R&D-driven growth in a dynamic input-output model.

Industries buy from one another in fixed proportions and spend a fixed share of their sales on R&D.
Innovations save labour, knowledge spills over between industries, and households consume whatever
a fully employed workforce can still make. Equation and section numbers are the paper's. In every
matrix the row delivers (or sends) and the column uses (or receives).
"""
