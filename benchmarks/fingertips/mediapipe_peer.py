"""Serves MediaPipe Hands over a pipe. It runs in MediaPipe's own environment, and imports nothing of ours."""

import json
import sys
import time

import mediapipe
import numpy as np

_INDEX_TIP = 8


def main() -> None:
    hands = None
    while line := sys.stdin.buffer.readline():
        request = json.loads(line)
        if "still" in request:
            if hands:
                hands.close()
            hands = mediapipe.solutions.hands.Hands(static_image_mode=request["still"], max_num_hands=1)
            hands.process(np.zeros((64, 64, 3), np.uint8))  # loading is not part of a frame's cost
            continue
        assert hands
        height, width = request["shape"]
        rgb = np.frombuffer(sys.stdin.buffer.read(height * width * 3), np.uint8).reshape(height, width, 3)
        started = time.process_time()
        found = hands.process(rgb).multi_hand_landmarks
        cpu_s = time.process_time() - started
        tip = found[0].landmark[_INDEX_TIP] if found else None
        print(json.dumps({"tip": tip and [tip.x * width, tip.y * height], "cpu_s": cpu_s}), flush=True)


if __name__ == "__main__":
    main()
