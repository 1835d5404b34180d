"""The spline editor, in which people draw the contour tracker's model of their own hand."""
