"""The contour tracker's accuracy, clicks and speed: `python -m benchmarks.contour`."""
