"""What travels through a chat between the organiser and the members: questions and replies."""
