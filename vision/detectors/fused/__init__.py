"""The default detector: a small heat-map network, checked and refined by colour and shape."""
