program Calendar(input, output);
{ Hover an operator to see how the expression groups. }
const
  DaysPerWeek = 7;
  WeeksPerYear = 52;
type
  Day = (Mon, Tue, Wed, Thu, Fri, Sat, Sun);
var
  year, days: integer;
  working: set of Day;

function IsLeap(year: integer): Boolean;
begin
  IsLeap := (year mod 4 = 0) and (year mod 100 <> 0) or (year mod 400 = 0)
end;

begin
  working := [Mon..Sun] - [Sat, Sun];
  days := 1 + DaysPerWeek * WeeksPerYear;
  writeln(days div 2, -days mod DaysPerWeek, succ(Fri) in working);
  readln(year);
  writeln(days + ord(IsLeap(year)))
end.
