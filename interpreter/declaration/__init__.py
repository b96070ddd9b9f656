"""How a material, section or element declares itself, so that its command and its outputs can be derived."""
