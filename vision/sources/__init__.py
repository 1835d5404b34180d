"""Where frames come from: cameras, streams, video files, image folders and the drawn demo."""
