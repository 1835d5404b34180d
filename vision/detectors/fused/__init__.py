"""The default detector: two heat-map networks, whose tips colour and outline check and refine."""
