"""From the Domain to equations, and from equations to a state."""
