<opsa-mef name="Plant">
 <define-fault-tree name="Cooling">
  <define-gate name="top"><or><basic-event name="pump"/><gate name="both"/></or></define-gate>
  <define-gate name="both"><atleast min="2"><basic-event name="a"/><basic-event name="b"/><house-event name="off"/></atleast></define-gate>
 </define-fault-tree>
 <define-CCF-group name="valves" model="beta-factor">
  <members><basic-event name="a"/><basic-event name="b"/></members>
  <distribution><float value="0.5"/></distribution>
  <factor level="2"><float value="0.25"/></factor>
 </define-CCF-group>
 <model-data>
  <define-parameter name="rate" unit="hours-1"><float value="2.5e-5"/></define-parameter>
  <define-basic-event name="pump"><exponential><parameter name="rate"/><system-mission-time/></exponential></define-basic-event>
  <define-house-event name="off"><constant value="false"/></define-house-event>
 </model-data>
</opsa-mef>
