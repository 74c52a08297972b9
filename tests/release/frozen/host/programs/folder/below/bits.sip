fun lowBits(int v) -> int { return v & 7; }
