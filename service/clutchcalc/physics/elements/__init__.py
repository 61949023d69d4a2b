"""What clutches are made of: detents, tracks, springs, contacts and drives."""
