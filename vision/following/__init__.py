"""From sightings in single frames to a finger that is followed over time."""
