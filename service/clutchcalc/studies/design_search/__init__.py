"""`design-search`: buildable clutches for a duty."""
