"""The fused detector beside MediaPipe Hands: `python -m benchmarks.fingertips`."""
