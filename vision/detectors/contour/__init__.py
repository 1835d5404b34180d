"""Nørgaard's contour tracker: CONDENSATION over a B-spline hand whose thumb clicks."""
