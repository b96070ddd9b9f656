"""OpenSees' commands that Kingpost lacks. Each stops with "not supported", rather than as an unknown word."""

LACKING_COMMANDS = {
    "Reliability": (
        "correlate filter findCurvatures findDesignPoint functionEvaluator getCDF getInverseCDF getLSFTags getMean"
        " getPDF getRVParamTag getRVTags getRVValue getStdv gradientEvaluator gradPerformanceFunction"
        " meritFunctionCheck modulatingFunction performanceFunction printX probabilityTransformation"
        " randomNumberGenerator randomVariable reliability reliabilityConvergenceCheck rootFinding runFORMAnalysis"
        " runFOSMAnalysis runImportanceSamplingAnalysis runSORMAnalysis searchDirection spectrum startPoint"
        " stepSizeRule transformUtoX wipeReliability"
    ),
    "Sensitivity": "sensitivityIntegrator",
    "Parts of material models": (
        "cyclicModel damageModel hystereticBackbone limitCurve plasticMaterial stiffnessDegradation strengthControl"
        " strengthDegradation unloadingRule yieldSurface_BC ysEvolutionModel"
    ),
    "Changing materials": "setCreep setMaterialParameter updateMaterials",
    "Testing solid materials and sections": "commitStrain getResponse NDTest testNDMaterial testSection",
    "Soil, fluids and heat": (
        "getNodeTemperature InitialStateAnalysis pressureConstraint setNodePressure setNodeTemperature"
    ),
    "Generating models": (
        "generateInterfacePoints Hfiber IGA mp PySimple1Gen remesh setStartNodeTag ShallowFoundationGen TzSimple1Gen"
    ),
    "Databases and files": (
        "algorithmRecorder convertBinaryToText convertTextToBinary database domainCommitTag metaData printGID restore"
        " searchPeerNGA stripXML video"
    ),
    "Queries": "findNodeWithID sdfResponse",
    "Timing and threads": "getNumThreads",
    "The interpreter": "import loadPackage oldputs",
}
NAMES = " ".join(LACKING_COMMANDS.values()).split()
