"""A visitor without a browser: it speaks Streamlit's own protocol to a server on this machine."""

import time
from dataclasses import dataclass, field

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import ClientConnection, connect


@dataclass
class Answer:
    seconds: float = 0
    content: bytes = b""
    errors: list[str] = field(default_factory=list)


def open_socket(address: str) -> connect:
    return connect(f"ws{address.removeprefix('http')}/_stcore/stream", proxy=None, max_size=None, ping_interval=None)


class Visitor:
    def __init__(self, socket: ClientConnection, link: str) -> None:
        self._socket = socket
        self._page, _, self.query_string = link.partition("?")
        self._sliders: dict[str, str] = {}

    def load(self, moved: tuple[str, str] | None = None) -> Answer:
        """Run the page to its end, perhaps after moving the slider with some label to some value."""
        request, answer, start = BackMsg(), Answer(), time.perf_counter()
        request.rerun_script.page_name, request.rerun_script.query_string = self._page, self.query_string
        if moved:
            request.rerun_script.widget_states.widgets.add(id=self._sliders[moved[0]]).string_array_value.data.append(
                moved[1]
            )
        self._socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(data := self._socket.recv(timeout=120, decode=False))
            answer.content += data
            element = message.delta.new_element
            if element.HasField("slider"):
                self._sliders[element.slider.label] = element.slider.id
            elif element.HasField("exception"):
                answer.errors.append(element.exception.message)
            elif message.HasField("page_info_changed"):
                self.query_string = message.page_info_changed.query_string
            elif message.HasField("script_finished") and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                answer.seconds = time.perf_counter() - start
                return answer
