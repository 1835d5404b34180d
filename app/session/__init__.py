"""The running application without its window: threads, effects and the state to show."""
