const {
  REGION
} = {
  REGION: "eu"
};
log("eu");

// logs: ["eu"]