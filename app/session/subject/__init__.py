"""What "this" is: the loop on the scene, the finger, and the thing that they mean."""
