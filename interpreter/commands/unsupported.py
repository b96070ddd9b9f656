"""OpenSees' commands that Kingpost lacks. Each stops with "not supported", rather than as an unknown word."""

NAMES = """
accelCPU addToParameter Bcast cbdiDisplacement classType computeGradients convertBinaryToText convertTextToBinary
correlate cyclicModel damageModel damping database domainCommitTag filter findCurvatures findDesignPoint frictionModel
functionEvaluator getCDF getInverseCDF getLSFTags getMean getNodeTemperature getNumThreads getParamTags getParamValue
getPDF getRVParamTag getRVTags getRVValue getStdv gradientEvaluator gradPerformanceFunction hystereticBackbone IGA
InitialStateAnalysis limitCurve meritFunctionCheck mesh metaData modulatingFunction NDTest nodePressure numFact
parameter partition performanceFunction plasticMaterial pressureConstraint printGID printX probabilityTransformation
PySimple1Gen randomNumberGenerator randomVariable recv reliability reliabilityConvergenceCheck remesh restore
rootFinding runFORMAnalysis runFOSMAnalysis runImportanceSamplingAnalysis runSORMAnalysis sdfResponse searchDirection
searchPeerNGA sectionDisplacement sectionResponseType send sensitivityAlgorithm sensLambda sensNodeAccel sensNodeDisp
sensNodePressure sensNodeVel sensSectionForce setCreep setMaterialParameter setNodePressure setNodeTemperature
setParameter setStartNodeTag ShallowFoundationGen solveCPU spectrum startPoint stepSizeRule stiffnessDegradation
strengthControl strengthDegradation stripXML totalCPU transformUtoX TzSimple1Gen unloadingRule updateMaterials
updateMaterialStage updateParameter wipeReliability yieldSurface_BC ysEvolutionModel
""".split()  # noqa: SIM905  (as a list, it would be a line a name)
