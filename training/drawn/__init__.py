"""Drawn pictures with exact outlines, for the kinds of specimen and clutter that the public sets lack."""
