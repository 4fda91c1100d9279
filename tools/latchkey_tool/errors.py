"""The exit statuses of the tool, and the error that ends it without a result."""

STATUS_DEADLOCK = 123
STATUS_TIMEOUT = 124
STATUS_NO_RESULT = 125
STATUS_INTERRUPTED = 130
STATUS_BROKEN_PIPE = 141


class ToolError(Exception):
    """Ends the command with `latchkey: MESSAGE` on standard error."""

    def __init__(self, message: str, status: int = STATUS_NO_RESULT) -> None:
        super().__init__(message)
        self.status = status
