program Mistakes(output);
{ Each statement below has a mistake that Fixity explains. }
var
  low, middle, high: integer;
begin
  read(low, middle, high);
  if low < middle and middle < high then
    middle := (low + high) / 2
end.
