"""What the methods that borrow a neighbouring gauge's record are made of."""
