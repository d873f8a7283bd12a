"""Dosi, Lamperti, Mazzucato, Napoletano and Roventini (2021): innovation policy in the K+S economy.

Capital-good firms search for better machines, consumption-good firms buy them, and workers spend what
they earn. The state may subsidise any of the three, or do research itself. Equation numbers are the
paper's. It prints about half of its model: rules with no number are those of Dosi, Fagiolo and
Roventini (2010), as two public implementations (LSD and DSK) have them.
"""
