//! One program in each language: routines of 20 lines, each calling the one before.

use std::process::Command;

use crate::options::{fixity, shrunk};

pub(crate) struct Language {
    pub(crate) name: &'static str,
    pub(crate) id: &'static str,
    pub(crate) extension: &'static str,
    server: &'static [&'static str],
    opening: &'static str,
    /// `#` is the routine's number and `@` that of the one before.
    routine: &'static str,
    /// What stands round the main block, and one of its lines.
    main: [&'static str; 3],
    /// What the divisor `77` becomes, to give one more diagnostic.
    pub(crate) fault: &'static str,
    /// What opens a comment, a string and a block.
    pub(crate) openers: [Option<&'static str>; 3],
    /// A part of the declaration of a global that every routine uses, and what it is changed to.
    pub(crate) global: Option<[&'static str; 2]>,
}

impl Language {
    pub(crate) fn server_name(&self) -> &'static str {
        self.server[0]
    }

    pub(crate) fn server(&self) -> Command {
        let mut command =
            if self.server == FIXITY { fixity() } else { Command::new(self.server[0]) };
        command.args(&self.server[1..]);
        command
    }

    pub(crate) fn in_routines(&self, lines: usize) -> String {
        assert_eq!(self.routine.lines().count(), 20);
        self.with_routines(shrunk(lines) / 20)
    }

    pub(crate) fn with_routines(&self, count: usize) -> String {
        let routine = |n: usize| {
            self.routine.replace('#', &n.to_string()).replace('@', &n.saturating_sub(1).to_string())
        };
        [self.opening, &(0..count).map(routine).collect::<String>(), self.main[0], self.main[2]]
            .concat()
    }

    pub(crate) fn flat(&self, lines: usize) -> String {
        let line = |n: usize| self.main[1].replace('#', &(n % 1000).to_string());
        [
            self.opening,
            self.main[0],
            &(0..shrunk(lines)).map(line).collect::<String>(),
            self.main[2],
        ]
        .concat()
    }
}

const FIXITY: &[&str] = &["fixity", "lsp"];

pub(crate) const PASCAL: Language = Language {
    name: "Pascal",
    id: "pascal",
    extension: "pas",
    server: FIXITY,
    opening: "program bench;\nconst limit = 100;\nvar g, h: integer;\n",
    routine: "\
function f#(a, b: integer): integer;
var x, y: integer;
begin
  x := a + b * 2;
  y := x + 500 div 77;
  if (x > y) and (b > 0) then
    x := x - y
  else
    y := y + limit;
  while x > limit do
  begin
    x := x div 2 - 1;
    y := y + x mod 7
  end;
  x := (x + y) * (a - b);
  y := y - x * 3 + 4 * 5;
  x := f@(x, y - 1);
  f# := x + y
end;

",
    main: ["begin\n", "  g := h * 2 + # div 77;\n", "end.\n"],
    fault: "zz",
    openers: [Some("{"), Some("'"), Some("begin\n")],
    global: Some(["100", "101"]),
};

pub(crate) const DIALECTS: [Language; 5] = [
    PASCAL,
    Language {
        name: "PCC2",
        id: "pcc2",
        extension: "q",
        opening: "Dim Shared limit = 100\nDim g, h\n",
        routine: "\
Function f#(a, b)
  Local x, y
  x := a + b * 2
  y := x + 500 / 77
  If x > y And b > 0 Then
    x := x - y
  Else
    y := y + limit
  EndIf
  Do While x > limit
    x := x \\ 2 - 1
    y := y + x Mod 7
  Loop
  x := (x + y) * (a - b)
  y := y - x * 3 + 4 * 5
  x := f@(x, y - 1)
  Return x + y
EndFunction


",
        main: ["", "g := h * 2 + # / 77\n", ""],
        fault: "00",
        openers: [Some("%"), Some("\""), Some("Do\n")],
        global: Some(["limit", "limix"]),
        ..PASCAL
    },
    Language {
        name: "Sheerpower",
        id: "sheerpower",
        extension: "spsrc",
        opening: "const limit = 100\ninput h\n",
        routine: "\
recursive routine f_# with real a, b, returning r
  x = a + b * 2
  y = x + 500 / 77
  if x > y and b > 0 then
    x = x - y
  else
    y = y + main$limit
  end if
  do while x > main$limit
    x = x / 2 - 1
    y = y + mod(x, 7)
  loop
  x = (x + y) * (a - b)
  y = y - x * 3 + 4 * 5
  f_@ with a x, b y - 1, returning r x
  r = x + y
end routine



",
        main: ["", "g = h * 2 + # / 77\n", ""],
        fault: "00",
        openers: [Some("/*"), Some("'"), Some("do\n")],
        ..PASCAL
    },
    Language {
        name: "Legato",
        id: "legato",
        extension: "ls",
        opening: "#define LIMIT 100\nint g, h;\n",
        routine: C_ROUTINE,
        main: ["void main() {\n", "  g = h * 2 + # / 77;\n", "}\n"],
        openers: [Some("/*"), Some("\""), Some("{\n")],
        ..PASCAL
    },
    Language {
        name: "PaleoVu",
        id: "paleovu",
        extension: "pvq",
        opening: "",
        routine: concat!(
            "[site #] * 2 + 500 / 77 > 3\n",
            "[age] > 1 AND [depth] < 4 * 5\n[a] - 1 < 9\n[b] / 2 = 3 OR [c] > 0\n[a] * 3 > [b]\n",
            "[age] > 2 AND [depth] < 4 * 6\n[a] - 2 < 9\n[b] / 3 = 3 OR [c] > 0\n[a] * 4 > [b]\n",
            "[age] > 3 AND [depth] < 4 * 7\n[a] - 3 < 9\n[b] / 4 = 3 OR [c] > 0\n[a] * 5 > [b]\n",
            "[age] > 4 AND [depth] < 4 * 8\n[a] - 4 < 9\n[b] / 5 = 3 OR [c] > 0\n[a] * 6 > [b]\n",
            "NOT ([a] > 1)\n[c] <> 2\n\n",
        ),
        main: ["", "[h] * 2 + # / 77 > 1\n", ""],
        fault: "00",
        openers: [None, Some("["), None],
        global: None,
        ..PASCAL
    },
];

const C_ROUTINE: &str = "\
int f#(int a, int b) {
  int x, y;
  x = a + b * 2;
  y = x + 500 / 77;
  if (x > y && b > 0) {
    x = x - y;
  } else {
    y = y + LIMIT;
  }
  while (x > LIMIT) {
    x = x / 2 - 1;
    y = y + x % 7;
  }
  x = (x + y) * (a - b);
  y = y - x * 3 + 4 * 5;
  x = f@(x, y - 1);
  return x + y;
}


";

const PYTHON: Language = Language {
    name: "ruff",
    id: "python",
    extension: "py",
    server: &["ruff", "server"],
    opening: "LIMIT = 100\n",
    routine: "\
def f#(a: int, b: int) -> int:
    x = a + b * 2
    y = x + 500 // 77
    if x > y and b > 0:
        x = x - y
    else:
        y = y + LIMIT

    while x > LIMIT:
        x = x // 2 - 1
        y = y + x % 7

    x = (x + y) * (a - b)
    y = y - x * 3 + 4 * 5
    x = f@(x, y - 1)

    return x + y



",
    main: ["", "", ""],
    ..PASCAL
};

pub(crate) const PEERS: [Language; 3] = [
    PYTHON,
    Language { name: "ty", server: &["ty", "server"], ..PYTHON },
    Language {
        name: "clangd",
        id: "c",
        extension: "c",
        server: &["clangd", "--background-index=false"],
        opening: "#define LIMIT 100\n",
        routine: C_ROUTINE,
        ..PYTHON
    },
];
