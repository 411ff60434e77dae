<Model name="Plant">
 <SystemElements><System name="pump">
  <ports><Port name="out" direction="OUT"/></ports>
  <failureModels><FaultTree name="dry">
   <Gate name="either" gateType="OR"><Causes>
    <Cause name="worn"><CauseType>BasicEvent</CauseType><Failure Id="1" name="worn" failureRate="2.5e-5"/></Cause>
    <Cause name="shut"><CauseType>BasicEvent</CauseType><Failure Id="2" name="shut">
     <FailureProbDistribution type="Fixed"><ProbDistParam name="Value" value="0.25"/></FailureProbDistribution>
    </Failure></Cause>
   </Causes></Gate>
  </FaultTree></failureModels>
 </System></SystemElements>
</Model>
