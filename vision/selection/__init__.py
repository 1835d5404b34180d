"""From a fingertip's path to a picture of the thing that it circled."""
