"""Which functions `ops` has."""

from interpreter.commands.framework.catalog import command_names

# The functions of OpenSeesPy 3.8. Those that Kingpost lacks say so when they are called.
OPENSEESPY = frozenset(
    """
    Bcast IGA InitialStateAnalysis NDTest ShallowFoundationGen accelCPU addToParameter algorithm analysis analyze
    barrier basicDeformation basicForce basicStiffness beamIntegration block2D block3D build cbdiDisplacement classType
    computeGradients constraints convertBinaryToText convertTextToBinary correlate damping database defaultUnits
    domainChange domainCommitTag eigen eleDynamicalForce eleForce eleLoad eleNodes eleResponse eleType element equalDOF
    equalDOF_Mixed equationConstraint fiber filter findCurvatures findDesignPoint fix fixX fixY fixZ frictionModel
    functionEvaluator geomTransf getCDF getConstrainedDOFs getConstrainedNodes getCrdTransfTags getDampTangent
    getEleClassTags getEleLoadClassTags getEleLoadData getEleLoadTags getEleTags getFixedDOFs getFixedNodes
    getInverseCDF getLSFTags getLoadFactor getMean getNDF getNDM getNP getNodeLoadData getNodeLoadTags getNodeTags
    getNodeTemperature getNumElements getNumThreads getPDF getPID getParamTags getParamValue getPatterns getRVParamTag
    getRVTags getRVValue getRetainedDOFs getRetainedNodes getStdv getStrain getStress getTangent getTime
    gradPerformanceFunction gradientEvaluator groundMotion hystereticBackbone imposedMotion imposedSupportMotion
    initialize integrator layer limitCurve load loadConst logFile mass meritFunctionCheck mesh metaData modalDamping
    modalDampingQ modalProperties model modulatingFunction nDMaterial node nodeAccel nodeBounds nodeCoord nodeDOFs
    nodeDisp nodeEigenvector nodeMass nodePressure nodeReaction nodeResponse nodeUnbalance nodeVel numFact numIter
    numberer parameter partition patch pattern performanceFunction pressureConstraint printA printB printGID printModel
    printX probabilityTransformation pyversion randomNumberGenerator randomVariable rayleigh reactions record recorder
    recv region reliabilityConvergenceCheck remesh remove reset responseSpectrumAnalysis restore rigidDiaphragm
    rigidLink rootFinding runFORMAnalysis runFOSMAnalysis runImportanceSamplingAnalysis runSORMAnalysis save sdfResponse
    searchDirection searchPeerNGA section sectionDeformation sectionDisplacement sectionFlexibility sectionForce
    sectionLocation sectionResponseType sectionStiffness sectionTag sectionWeight send sensLambda sensNodeAccel
    sensNodeDisp sensNodePressure sensNodeVel sensSectionForce sensitivityAlgorithm setCreep
    setElementRayleighDampingFactors setElementRayleighFactors setMaxOpenFiles setNodeAccel setNodeCoord setNodeDisp
    setNodePressure setNodeTemperature setNodeVel setNumThreads setParameter setPrecision setStartNodeTag setStrain
    setTime solveCPU sp spectrum start startPoint stepSizeRule stiffnessDegradation stop strengthControl
    strengthDegradation stripXML system systemSize test testIter testNorm testNorms testUniaxialMaterial timeSeries
    totalCPU transformUtoX uniaxialMaterial unloadingRule updateElementDomain updateMaterialStage updateParameter
    version wipe wipeAnalysis wipeReliability
    """.split()  # noqa: SIM905  (as a list, it would be a line a name)
)
# For Tcl scripts, their windows and the prompt alone.
_TCL_ONLY = "print quit pset undo prp vup vpn vrp viewWindow plane projection fill port display rotate clearImage"


def function_names() -> list[str]:
    return sorted({*OPENSEESPY, *command_names()}.difference(_TCL_ONLY.split()))


def starred_names() -> list[str]:
    """Kingpost's own, such as `plot` and `show`, would hide those that a script has imported from elsewhere."""
    return sorted(OPENSEESPY - {"filter"} | {"OpenSeesError"})
