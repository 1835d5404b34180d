"""Stand-ins for Ollama, llama.cpp and LM Studio, on a free port of the loopback interface.

Each has the paths, the fields and the oddities of the real one, as its source or its manual gives them.
"""

import base64
import contextlib
import json
import re
import select
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from vision.images import decode_image

WAIT_S = 90
HOLD = object()
"""In a reply: send no more until `go_on` is set, or the client hangs up."""
CRASH = object()
"""In a reply: fail here, as that server does."""


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        self.serve(None)

    def do_POST(self):
        self.serve(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))

    def serve(self, body):
        self.close_connection = True
        self.server.paths.append(self.path)
        self.server.keys.append(self.headers["Authorization"])
        with contextlib.suppress(ConnectionError):
            self.server.route(self, body)

    def answer(self, value, status=200):
        data = value.encode() if isinstance(value, str) else json.dumps(value).encode()
        self.send_response(status)
        self.send_header("Content-Length", str(len(data)))
        self.end_headers()
        self.wfile.write(data)

    def chunk(self, text):
        if not getattr(self, "streaming", False):
            self.streaming = True
            self.send_response(200)
            self.send_header("Transfer-Encoding", "chunked")
            self.end_headers()
        self.wfile.write(b"%x\r\n%s\r\n" % (len(text.encode()), text.encode()))

    def event(self, delta, ending=None):
        choice = {"index": 0, "delta": delta, "finish_reason": ending}
        self.chunk(f"data: {json.dumps({'choices': [choice]}, ensure_ascii=False)}\n\n")

    def hold(self):
        self.server.holding.set()
        while not self.server.go_on.is_set():
            if select.select([self.connection], [], [], 0.02)[0]:
                self.server.hung_up.set()
                raise ConnectionError

    def log_message(self, *args):
        pass


class MockServer(ThreadingHTTPServer):
    thinking_field = "reasoning_content"

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.paths, self.keys, self.chats = [], [], []
        self.reply, self.ending = ["It is a red tile."], "stop"
        self.go_on, self.holding, self.hung_up = threading.Event(), threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self.serve_forever, args=(0.02,))
        self._thread.start()

    def __exit__(self, *args):
        self.go_on.set()
        self.shutdown()
        self._thread.join()
        self.server_close()

    def picture(self, chat=-1):
        url = self.chats[chat]["messages"][0]["content"][1]["image_url"]["url"]
        return decode_image(base64.b64decode(url.split(",")[1]))

    def chat(self, client, request):
        self.chats.append(request)
        if not request["stream"]:
            message = {"content": "".join(part for part in self.reply if isinstance(part, str))}
            return client.answer({"choices": [{"message": message, "finish_reason": self.ending}]})
        for part in self.reply:
            if part is HOLD:
                client.hold()
            elif part is CRASH:
                self.crash(client)
                return client.chunk("")
            else:
                client.event({"role": "assistant", "content": None, self.thinking_field: "Let me see. "})
                for token in re.findall(r"\s*[^\W\d]+|\s*\S|\s+", part):
                    client.event({"content": token})
        client.event({}, self.ending)
        client.chunk("data: [DONE]\n\n")
        client.chunk("")

    def crash(self, client):
        client.chunk('data: {"error": {"code": 500, "message": "failed"}}\n\ndata: [DONE]\n\n')


class Ollama(MockServer):
    thinking_field = "reasoning"

    def __init__(self):
        self.models = {"talker:1b": ["completion"], "seer:4b": ["completion", "vision"]}
        self.models["seer:cloud"] = ["completion", "vision"]
        self.library = {"qwen3-vl:4b-instruct": ["vision"], "looker:latest": ["vision"], "chat:1b": []}
        self.slow_pull = False
        super().__init__()

    def route(self, client, body):
        match client.path:
            case "/api/version":
                client.answer({"version": "0.13.0"})
            case "/api/tags":
                cloud = {"remote_host": "https://cloud.example"}
                client.answer(
                    {"models": [{"name": n} | (cloud if "cloud" in n else {}) for n in self.models]}
                )
            case "/api/show":
                client.answer({"capabilities": self.models[body["model"]]})
            case "/api/pull":
                self.pull(client, body["model"] if ":" in body["model"] else f"{body['model']}:latest")
            case "/v1/chat/completions":
                self.chat(client, body)
            case _:
                client.answer("404 page not found", 404)

    def pull(self, client, name):
        def report(**fields):
            client.chunk(json.dumps(fields) + "\n")

        report(status="pulling manifest")
        if name in self.library:
            for digest, total in (("sha256:a", 3000), ("sha256:b", 10)):
                report(status="pulling", digest=digest, total=total)
                for completed in (total // 2, total):
                    report(status="pulling", digest=digest, total=total, completed=completed)
                    if self.slow_pull:
                        client.hold()
            report(status="verifying sha256 digest")
            self.models[name] = self.library[name]
            report(status="success")
        else:
            report(error="pull model manifest: file does not exist")
        client.chunk("")

    def crash(self, client):
        client.event({"role": "assistant", "content": ""})


class LlamaCpp(MockServer):
    def __init__(self):
        self.loading_for, self.sees, self.router = 0, True, False
        super().__init__()

    def route(self, client, body):
        if self.loading_for:
            self.loading_for -= 1
            return client.answer(self.error(503, "Loading model", "unavailable_error"), 503)
        match client.path:
            case "/health":
                client.answer({"status": "ok"})
            case "/props":
                client.answer({"role": "router"} if self.router else {"modalities": {"vision": self.sees}})
            case "/v1/models" | "/api/tags":
                models = [{"id": "seer.gguf", "owned_by": "llamacpp"}]
                if self.router:
                    models = [
                        {"id": name, "owned_by": "llamacpp", "architecture": {"input_modalities": inputs}}
                        for name, inputs in (("talker", ["text"]), ("seer", ["text", "image"]))
                    ]
                client.answer({"models": [{"name": each["id"]} for each in models], "data": models})
            case "/v1/chat/completions" if self.sees:
                self.chat(client, body)
            case "/v1/chat/completions":
                client.answer(self.error(500, "image input is not supported", "server_error"), 500)
            case _:
                client.answer(self.error(404, "File Not Found", "not_found_error"), 404)

    @staticmethod
    def error(code, message, kind):
        return {"error": {"code": code, "message": message, "type": kind}}


class LmStudio(MockServer):
    def __init__(self):
        self.has_v1 = True
        super().__init__()

    def route(self, client, body):
        match client.path:
            case "/api/v1/models" if self.has_v1:
                models = [
                    {"key": f"maker/{n}", "capabilities": {"vision": n == "seer"}} for n in ("talker", "seer")
                ]
                client.answer({"models": [*models, {"key": "embedder", "type": "embedding"}]})
            case "/api/v0/models":
                client.answer({"data": [{"id": "talker", "type": "llm"}, {"id": "old-seer", "type": "vlm"}]})
            case "/v1/chat/completions":
                self.chat(client, body)
            case _:
                client.answer({"error": f"Unexpected endpoint or method. ({client.command} {client.path})"})
