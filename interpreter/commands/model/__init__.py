"""Commands that build the model. Materials and elements declare their own."""
