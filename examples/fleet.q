% Sends freighters home before they run dry.

Function FuelFor(mass, range)
  Local warp = 9
  Local turns = (range + warp ^ 2 - 1) \ warp ^ 2
  Return turns * (mass \ 10) * warp ^ 2 \ 1000
EndFunction

Sub RecallFreighters(home)
  Local tank = 600, share = 15
  Local reserve = tank * share / 100
  Local recalled = 0
  Print "Keeping " & reserve & " kt, or " & Str(share / 100, 2) & " of a tank"

  ForEach Ship Do
    If Not Owner$ = My.Race$ Or Beam.Count > 0 Then Continue
    If Cargo.N - FuelFor(Mass, Distance(Planet(home).Loc.X, Planet(home).Loc.Y)) < reserve Then
      MoveTowards Planet(home).Loc.X, Planet(home).Loc.Y
      recalled := recalled + 1
    EndIf
  Next

  % `#` gives EMPTY if either side is, and `&` then skips it.
  Print "Fleet checked" & (", recalled: " # Z(recalled))
EndSub

On NewTurn Do RecallFreighters 363
