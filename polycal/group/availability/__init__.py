"""The times that the rules and other meetups leave open."""
