"""The direct stiffness method on a model, as one document for the terminal, LaTeX or Markdown.

Every matrix and force in it is the solver's own. The formulas beside them only say where the numbers come from.
"""
