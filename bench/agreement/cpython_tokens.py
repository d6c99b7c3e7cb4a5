"""Prints CPython's tokens for its standard library, as one line of JSON for each file.

A line is `[path, text, tokens]`, and a token is `[kind, start, end]`, in bytes of the text as UTF-8.
The tokens are null for a file that `tokenize` refuses; the library's tests hold some on purpose.
"""

import io
import itertools
import json
import pathlib
import sysconfig
import tokenize

Token = tuple[str, int, int]
IGNORED = {"COMMENT", "NL", "ENDMARKER"}


def tokens_of(text: str) -> list[Token]:
    lines = [*io.StringIO(text, newline="").readlines(), "", ""]
    starts = [0, *itertools.accumulate(len(line.encode()) for line in lines)]

    def offset(row: int, column: int) -> int:
        return starts[row - 1] + len(lines[row - 1][:column].encode())

    tokens: list[Token] = []
    open_strings: list[int] = []
    for token in tokenize.generate_tokens(iter(lines).__next__):
        kind, start, end = tokenize.tok_name[token.type], offset(*token.start), offset(*token.end)
        if kind == "ERRORTOKEN":
            raise SyntaxError(token.string)
        # From 3.12 on, an f-string comes in parts; before, it is one token.
        if kind == "FSTRING_START":
            open_strings.append(start)
        elif kind == "FSTRING_END":
            kind, start = "STRING", open_strings.pop()
        if not open_strings and kind not in IGNORED:
            tokens.append((kind, start, end))
    return tokens


def main() -> None:
    library = pathlib.Path(sysconfig.get_path("stdlib"))
    for path in sorted(library.rglob("*.py")):
        if "site-packages" in path.parts:
            continue
        try:
            data = path.read_bytes()
            text = data.decode(tokenize.detect_encoding(io.BytesIO(data).readline)[0])
            print(json.dumps([str(path), text, tokens_of(text)]))
        except (SyntaxError, UnicodeError, tokenize.TokenError):
            print(json.dumps([str(path), "", None]))


if __name__ == "__main__":
    main()
