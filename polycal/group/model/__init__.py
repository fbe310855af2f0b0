"""A whole group, and its plan and past on real dates."""
