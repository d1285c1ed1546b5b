// Lays out the heading and the page count of a filing report.
#define PAGE_LINES 60
#define MARGINS 3 + 2             // no parentheses, so see `body` below
#define BOLD 0x01
#define RULED (1 << 2)

int pages(int rows) {
    int body = PAGE_LINES - MARGINS;      // 60 - 3 + 2, which is not 55
    return (rows + body - 1) / body;
}

void main() {
    string title = "Quarterly Report";
    int width = 72, column, stops[];
    dword style = BOLD | RULED & ~BOLD;   // `&` binds tighter than `|`
    int indent = (width - GetStringLength(title)) / 2;
    float share = 100 * 7 / 8.0;

    title = PadString("", indent) + MakeUpperCase(title);
    stops[column++] = column * 8;         // the increment lands before the right side is read
    if ((style & RULED) != 0 && width > 40) {
        AddMessage(PadString("", width / 4, "="));
    }
    AddMessage("%s: %d pages, %.1f%% filled", title, pages(480), share);
}
