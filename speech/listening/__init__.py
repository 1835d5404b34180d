"""From samples to commands: cutting utterances, the engines, the microphone."""
