"""Vitali, Tedeschi and Gallegati (2013): single innovators, collaborators and imitators.

Firms borrow from one bank, sell at a random price and spend a share of any profit on R&D. How much
they spend sorts them into three classes of innovator, which the state may fund. Equation and section
numbers are the paper's. Its financial side comes from Delli Gatti et al. (2005).
"""
