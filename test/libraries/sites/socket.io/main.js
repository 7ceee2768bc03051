import { io } from "socket.io-client";

const transports = new URLSearchParams(location.search).get("transports")?.split(",");
const socket = io({ ...(transports && { transports }), reconnectionDelay: 300, randomizationFactor: 0 });
socket.on("question", (text, answer) => answer(`${text}!`));
window.socket = socket;
