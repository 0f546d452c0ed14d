"""What demand to expect: a distribution for each coming day."""
