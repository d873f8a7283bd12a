"""Fagiolo and Dosi (2003): growth from exploring, exploiting and imitating technologies.

Technologies are islands in an endless sea. Miners produce on them; explorers give up production to
look for new ones; imitators sail to better ones that they have heard of. Equation and section
numbers are the paper's.
"""
