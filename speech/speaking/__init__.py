"""From text to the speaker: synthesis, short sounds, playback."""
