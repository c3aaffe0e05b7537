"""Makes the weights of the network that outlines grains. See docs/training.md."""
