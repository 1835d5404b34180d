import logging

from app.storage.log import MAX_LOG_BYTES, OLD_LOGS_KEPT, keep_out_of_log, log_path, start_log


def test_the_log_hides_secrets_even_in_tracebacks():
    start_log()
    keep_out_of_log("sk-private")
    try:
        raise OSError("rtsp://me:p@ss/word@camera.invalid/live?token=abc123 refused sk-private")
    except OSError:
        logging.getLogger("test").exception("sent Bearer xyz789")
    text = log_path().read_text()
    assert "camera.invalid/live" in text
    assert not any(secret in text for secret in ("p@ss", "word@", "abc123", "sk-private", "xyz789"))


def test_the_log_rotates():
    start_log()
    for _ in range(12):
        logging.getLogger("test").info("line " * (MAX_LOG_BYTES // 11))
    assert len(list(log_path().parent.iterdir())) == OLD_LOGS_KEPT + 1
