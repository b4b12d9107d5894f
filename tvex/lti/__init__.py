"""Learning platforms over LTI 1.3: whom a launch is, and the points that go back."""
