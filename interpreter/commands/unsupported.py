"""OpenSees' commands that Kingpost lacks. Each stops with "not supported", rather than as an unknown word."""

NAMES = """
addToParameter beamIntegration block3D computeGradients correlate cyclicModel damageModel damping database
defaultUnits eigen fiber frictionModel getParamTags getParamValue getStrain getStress getTangent groundMotion
hystereticBackbone imposedMotion imposedSupportMotion InitialStateAnalysis layer limitCurve mesh modalDamping
modalDampingQ modalProperties nodeAccel nodeEigenvector nodePressure nodeResponse nodeVel parameter partition patch
performanceFunction plasticMaterial printGID randomVariable rayleigh recv reliability remesh responseSpectrumAnalysis
restore sectionDeformation sectionFlexibility sectionForce sectionLocation sectionStiffness sectionWeight send
sensitivityAlgorithm sensNodeDisp setElementRayleighDampingFactors setMaterialParameter setNodeAccel setNodeDisp
setNodeVel setParameter setStrain ShallowFoundationGen stiffnessDegradation strengthDegradation stripXML
testUniaxialMaterial unloadingRule updateMaterials updateMaterialStage updateParameter yieldSurface_BC
ysEvolutionModel PySimple1Gen TzSimple1Gen convertBinaryToText convertTextToBinary setCreep sdfResponse
eleDynamicalForce getEleClassTags getEleLoadClassTags getEleLoadData numFact
""".split()  # noqa: SIM905  (as a list, it would be a line a name)
