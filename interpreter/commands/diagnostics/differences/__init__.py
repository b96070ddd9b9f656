"""Where Kingpost's numbers differ from OpenSees' on purpose. Each is declared once, in the module of its topic.

A command that meets one calls `context.differs`. Those that show only in a model as a whole are found before an
analysis, by the `find` function of their module. The manual's page is generated from the declarations.
"""
