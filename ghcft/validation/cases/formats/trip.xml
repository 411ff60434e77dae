<?xml version="1.0" encoding="UTF-8"?>
<!-- Two of three sensors, or the relay. The sensors' rate is a parameter in FIT. -->
<opsa-mef>
  <define-fault-tree name="Protection">
    <define-gate name="no_trip">
      <or><gate name="blind"/><basic-event name="relay"/></or>
    </define-gate>
    <define-gate name="blind">
      <atleast min="2"><basic-event name="s1"/><basic-event name="s2"/><basic-event name="s3"/></atleast>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-parameter name="drift" unit="fit"><float value="2000"/></define-parameter>
    <define-basic-event name="s1">
      <exponential><parameter name="drift"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="s2">
      <exponential><parameter name="drift"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="s3">
      <exponential><parameter name="drift"/><system-mission-time/></exponential>
    </define-basic-event>
    <define-basic-event name="relay"><float value="1e-4"/></define-basic-event>
  </model-data>
</opsa-mef>
